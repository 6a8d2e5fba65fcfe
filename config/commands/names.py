"""The closed sets that the command line names. This imports nothing heavy, since the parser needs it."""

from typing import Literal, get_args

# The subcommands that need an instance's settings and database.
InstanceCommand = Literal["serve", "web", "worker", "scheduler", "backup", "restore"]

# The values of `apps.jobs.models.Queue`, which cannot be imported before Django is set up.
QueueName = Literal["quick", "long", "outgoing"]
QUEUES: tuple[QueueName, ...] = get_args(QueueName)
