"""Bundled data sets, and checks on the tables that methods take."""
