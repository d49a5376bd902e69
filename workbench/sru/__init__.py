"""This package fetches records from a catalog by SRU. It holds all of the program's use of the network.

Its only request is a search, so nothing is ever written to a server.
"""
