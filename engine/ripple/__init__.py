"""The study of ripple control: does an installation absorb or disturb the operator's signal?

`assessment` is the place to start. It describes the installation once as a `Site`, applies the `rules` of
one of the `rulebooks` at each ripple frequency, and adds `assumptions`, `curves` and `remedies`. Most other
modules work out something that several rules need, and those named `network*` do so for a site whose feed
is a whole network.
"""
