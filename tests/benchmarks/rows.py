"""One line of the benchmarks' table."""


def row(what, beside, measured, target="", met=None):
    return {"what": what, "beside": beside, "measured": measured, "target": target, "met": met}
