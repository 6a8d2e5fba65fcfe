"""The toy study in the web application. It gives only what a study must, and takes every default."""
