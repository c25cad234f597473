"""How time, memory and the certificate grow with the number of sizes, and with the demands."""

from statistics import geometric_mean

from .draws import sawmill
from .measure import SETTLED, US, Worker

_SEEDS = range(5)
# (sizes, the most pieces of each)
_STEPS = (3, 20), (30, 20), (300, 20), (30, 200), (30, 2000), (30, 20_000)


def main(limit):
    print("| Sizes | Demands up to | Certified | Time, ms | Peak, MB | Certificate, kB |")
    print("|--:" * 6 + "|")
    for sizes, most in _STEPS:
        worker = Worker(US)
        runs = [worker.measure(sawmill(seed, sizes, most), limit) for seed in _SEEDS]
        worker.close()
        cells = [
            f"{sizes:,}",
            f"{most:,}",
            f"{sum(run.status in SETTLED for run in runs)} of {len(runs)}",
            f"{1000 * geometric_mean(run.seconds for run in runs):,.0f}",
            f"{max(run.peak_bytes for run in runs) / 10**6:.0f}",
            f"{geometric_mean(max(1, run.certificate_bytes) for run in runs) / 1000:.1f}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)
