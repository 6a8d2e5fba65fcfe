"""What all apps share and has no meaning in the field: forms, numbers, pages, charts and outage handling."""
