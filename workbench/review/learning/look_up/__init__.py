"""This package looks records and headings up on saved servers, and keeps what it finds as reference."""
