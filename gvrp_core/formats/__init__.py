"""Files in and out, one format a file. `reading` and `writing` choose among them."""
