"""The base model of work for a worker, and the life of such a job from the queue to its result."""
