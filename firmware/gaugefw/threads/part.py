"""What is being measured."""

from gaugefw.threads.step import OWN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.step import Step

JOBS = "jobs"  # the name of the job list's table


class Part:
    """A job, or a thread from a series, as one or more steps."""

    def __init__(self, table: str, table_crc: int, names: "list[str]", steps: "list[Step]") -> None:
        self.table = table
        self.table_crc = table_crc
        self.stamp = table_crc  # changes whenever the limits may have
        self.names = names
        self.steps = steps
        self.number = self.operation = ""
        self.keyed = False  # its limits are the operator's own
        self.notice = ""  # what the operator must be told before measuring it

    def key_in(self, limits_nm: "list[list[int | None]]") -> None:
        """Take the operator's own minimum and maximum for each step."""
        self.keyed = True
        for step, (min_nm, max_nm) in zip(self.steps, limits_nm):
            class_mid_nm = step.mid_nm
            step.set_limits(max_nm, min_nm)
            if step.wires and step.wires.crest_nm:  # A special's crests move with its flanks.
                step.wires.crest_nm += step.mid_nm - class_mid_nm
            step.label += " OWN"
            step.standard, step.origin, step.nominal_nm = "Keyed in on the gauge", OWN, 0
