"""The peers of scan.bench.ts. Prints the best of several runs, in seconds, as JSON."""
import json
import sys
import time

import numpy as np

C = 299_792_458


def best_of(runs, work):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def load(path, *shape):
    return np.fromfile(path, dtype=np.complex128).reshape(shape)


def product(job):
    x, y, u, v = (np.array(job[key]) for key in "xyuv")
    s = load(job["matrices"], len(x), len(x))
    k = 2 * np.pi * job["frequenciesHz"][0] / C
    phases = np.empty((len(x), len(u)))
    waves, result = (np.empty(phases.shape, dtype=np.complex128) for _ in range(2))

    def arc():
        np.matmul(-k * np.stack([x, y], axis=1), np.stack([u, v]), out=phases)
        np.exp(np.multiply(phases, 1j, out=waves), out=waves)
        np.matmul(s, waves, out=result)
        return np.multiply(result, np.conjugate(waves, out=waves), out=result)

    seconds, _ = best_of(7, arc)
    spare = np.empty_like(result)
    product_seconds, _ = best_of(7, lambda: np.matmul(s, waves, out=spare))
    return seconds, result, {"productSeconds": product_seconds}


def band(job):
    """Every port's ARC at every beam, a frequency at a time, in buffers that are made once."""
    x, y, u, v, hz = (np.array(job[key]) for key in ("x", "y", "u", "v", "frequenciesHz"))
    s = load(job["matrices"], len(hz), len(x), len(x))
    paths = -2j * np.pi / C * (np.outer(x, u) + np.outer(y, v))
    waves, turn, result = (np.empty_like(paths) for _ in range(3))

    def plain():
        for matrix, frequency in zip(s, hz):
            np.exp(np.multiply(paths, frequency, out=waves), out=waves)
            np.matmul(matrix, waves, out=result)
            np.multiply(result, np.conjugate(waves, out=waves), out=result)

    def stepped():
        """On an even sweep, each frequency's waves are the last one's times a constant, so two exps serve for all."""
        np.exp(np.multiply(paths, hz[0], out=waves), out=waves)
        np.exp(np.multiply(paths, hz[1] - hz[0], out=turn), out=turn)
        for matrix in s:
            np.matmul(matrix, waves, out=result)
            np.multiply(result, np.conjugate(waves, out=spare), out=result)
            np.multiply(waves, turn, out=waves)

    spare = np.empty_like(paths)
    seconds, _ = best_of(2, plain)
    plain_result = result.copy()
    stepped_seconds, _ = best_of(2, stepped)
    np.testing.assert_allclose(result, plain_result, rtol=0, atol=1e-9, equal_nan=False)
    return seconds, result, {"steppedSeconds": stepped_seconds}


def s_active(job):
    import skrf

    x, y, u, v, hz = (np.array(job[key]) for key in ("x", "y", "u", "v", "frequenciesHz"))
    s = load(job["matrices"], len(hz), len(x), len(x))
    network = skrf.Network(frequency=skrf.Frequency.from_f(hz, unit="hz"), s=s)
    # s_active takes one set of waves for all frequencies, so it is spared the steering that ours repeats.
    waves = np.exp(-2j * np.pi * hz[-1] / C * (np.outer(u, x) + np.outer(v, y)))
    seconds, result = best_of(3, lambda: [network.s_active(beam)[-1] for beam in waves])
    return seconds / len(u), np.array(result).T, {}


with open(sys.argv[2], encoding="utf-8") as file:
    JOB = json.load(file)
SECONDS, ARC, MORE = {"product": product, "band": band, "s_active": s_active}[sys.argv[1]](JOB)
np.ascontiguousarray(ARC).tofile(JOB["result"])
print(json.dumps({"seconds": SECONDS, **MORE}))
