"""Reads the course of a line from a map file or a list of points.

A route is read in three steps, since the user may have to answer a question after each of the first two:

1. `route_file.read_route_file` gives the file's lines in its own coordinates, as a `features.RouteFile`.
2. `placement.placements_of` gives the ways in which those coordinates may lie on earth.
3. `joining.choices_of` joins the pieces, and gives the routes from which the user chooses.

In the first step each format has a module: `geojson`, `kml_gpx`, `shapefiles`, `wkt` and `point_list`.
`other_formats` refuses the rest by name. A list of points says the least about itself, so it has helpers:
`spaced_columns` parts columns at spaces, `axes` finds the coordinates, `angles` reads degrees and minutes,
and `splitting` tells several lines apart.
"""
