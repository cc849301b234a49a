"""What training knows about English."""
