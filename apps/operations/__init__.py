"""What running an instance needs: health checks, metrics, backups, housekeeping and whole request bodies."""
