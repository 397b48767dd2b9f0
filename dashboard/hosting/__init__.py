"""What one server shares among its visitors: settings, the job queue, the data folder and their tabs."""
