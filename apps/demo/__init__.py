"""The invented operator and its six months of work, with which `--demo` fills an empty instance.

`data` does what must be there before the site answers: `basics` and `logins`. A process of its own then runs
`filling`, which plays the `stories` one by one, and keeps in `progress` how far it has come.
"""
