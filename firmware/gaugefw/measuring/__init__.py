"""From a stream of readings to verdicts and records. Nothing here imports a screen, a display or a file.

The gauge sees only numbers, but what it has to judge is a hand closing a tool on a part. Each
module answers one question about that hand:

    sensor     Is the reading fresh, and where is zero?
    rest       Are the jaws still?
    verdict    Is the reading inside the limits, and is that a GO yet?
    rocking    For a bore gauge: where was the turning point?
    motion     Are they on the part, or have they backed off? It turns readings into `events`.
    press      Which moment did the operator mean by a press?
    recording  So what is saved, replaced or withdrawn? It has no clock and no readings.
    gate       What is the verdict of the value that is about to be saved?
    mistakes   Does the reading look like a slip of the operator's, rather than a bad part?
    zero       Can the tool's zero still be believed?
    drift      Is the run heading for a limit?
    station    Puts these together, one step of a part after another.

Following a reading allocates nothing; saving a record does.
"""
