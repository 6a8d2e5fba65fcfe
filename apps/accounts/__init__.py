"""Users, companies and the operator's rules, with signing in and the check of who may open a view."""
