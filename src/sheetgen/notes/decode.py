import numpy as np
from sheetgen.song import Note


def quick(p):
    on = p[..., 0]
    q = np.pad(on, ((2, 2), (0, 0)))
    peak = (on > 0.35) & (on >= q[:-4]) & (on >= q[1:-3]) & (on > q[3:-1]) & (on > q[4:])
    return [Note(t / 50, t / 50 + 0.1, int(m) + 21) for t, m in zip(*np.nonzero(peak), strict=True)]
