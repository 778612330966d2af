"""A Scratch versus Default study (Syrdal et al. 2001, section 2.3): folder, queues and clock."""

from labeltool.study.clock import Clock
from labeltool.study.comparison import Comparison, Disagreement
from labeltool.study.creation import Added, Plan, add_batch, create_study
from labeltool.study.folder import Finished, Status, Study, enclosing_study, is_study
from labeltool.study.labeler import Labeler, ReasonNeeded, Started
from labeltool.study.records import DEFAULT, SCRATCH, Task

__all__ = [
    "DEFAULT",
    "SCRATCH",
    "Added",
    "Clock",
    "Comparison",
    "Disagreement",
    "Finished",
    "Labeler",
    "Plan",
    "ReasonNeeded",
    "Started",
    "Status",
    "Study",
    "Task",
    "add_batch",
    "create_study",
    "enclosing_study",
    "is_study",
]
