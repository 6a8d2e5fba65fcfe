"""What a worker prepares for one user: a file to download, or a part of a page that takes long to make."""
