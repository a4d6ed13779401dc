"""The server and the page of `softtt edit`."""
