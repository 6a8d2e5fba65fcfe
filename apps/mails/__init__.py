"""The mails that the product sends as notices, each as a job."""
