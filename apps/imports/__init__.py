"""What the imports of lists share: a worker makes a preview, and then imports all of the file or nothing."""
