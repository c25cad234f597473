"""The union of all weight spans: the totals that can be reached."""

from collections.abc import Iterator
from heapq import heappop, heappush

from ..watch import Watch

_BYTES_PER_SPAN = 300  # here, and as fractions in the caller's list


def merged_spans(a: list[int], b: list[int], watch: Watch) -> Iterator[tuple[int, int | None]]:
    """Disjoint closed intervals, in order. An end of None means that there are no more gaps.

    Every span is an earlier span plus one unit, so each item walks along the intervals found.
    """
    lightest = min(a)
    found: list[tuple[int, int]] = []
    heap: list[tuple[int, int, int]] = []  # (start, item, interval) for interval + item
    waiting = list(range(len(a)))  # items that have used every interval found
    start = end = 0
    while end - start < lightest:  # an interval as long as a unit repeats without gaps
        yield start, end
        for j in waiting:
            heappush(heap, (start + a[j], j, len(found)))
        found.append((start, end))
        watch.memory += _BYTES_PER_SPAN
        watch.tick()
        waiting = []
        start = end = heap[0][0]
        while heap and heap[0][0] <= end < start + lightest:
            _, j, k = heappop(heap)
            end = max(end, found[k][1] + b[j])
            if k + 1 < len(found):
                heappush(heap, (found[k + 1][0] + a[j], j, k + 1))
            else:
                waiting.append(j)
    yield start, None
