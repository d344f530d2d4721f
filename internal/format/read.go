package format

// Reading is the half of a format that turns text into events.
type Reading any
