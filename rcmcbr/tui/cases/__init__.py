"""The Cases tab: browse, filter, sort, edit and retire."""
