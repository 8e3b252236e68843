"""What the forms call each column, and the hint that an empty box shows."""

DESCRIPTION_LABELS = (
    ("section", "Section", "The area of the plant"),
    ("installation", "Installation", "The line or machine"),
    ("equipment", "Equipment", "The item that failed"),
    ("function", "Function", "What it must do, and how well"),
    ("functional_failure", "Failure", "What went wrong (required)"),
    ("failure_mode", "Failure mode", "How it failed: which part did what"),
    ("failure_cause", "Cause", "Why it happened"),
    ("failure_effect", "Effect", "What follows when it fails"),
    ("controls", "Controls", "What would catch it today"),
)
TASK_LABELS = (
    ("task", "Task", "What is to be done"),
    ("interval", "Interval", "Such as 23 days, 6 months or 500 running hours"),
    ("responsible", "Responsible", "A workshop's code, or any name"),
)
