"""Builds the Windows installer and portable zip, on Linux."""
