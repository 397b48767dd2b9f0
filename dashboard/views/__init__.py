"""The pages and their parts. The folder is not called `pages`, which Streamlit would list by itself."""
