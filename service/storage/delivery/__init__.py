"""Webhooks, and the messages and files that wait to be delivered."""
