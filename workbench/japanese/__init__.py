"""This package knows what needs no dictionary in Japanese: how kana are spelled, in Hepburn and in Kunrei."""
