"""Finds each tree's nearest point on a geodesic, as the λ at which the slope of the distance changes sign.

Along a geodesic of length L, half the squared distance to a tree curves by at least L². So a slope g at λ
puts the nearest point between λ and λ - g / L². The slope jumps only where the topology changes.
"""

import numpy as np

cimport cython
from libc.math cimport NAN, fabs
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.pair.metrics cimport PairWorkspace

from gtp_cli.kernel.arrays import Projections

# A point keeps this share of a segment's width from its ends, so that none of its edges has length 0.
cdef double INSIDE = 1e-14
cdef int TRUSTED_STEPS = 6, MOST_STEPS = 200


def project_onto(segments, forest, trees, const double[::1] guesses, bint leaf_edges, double tolerance):
    cdef ForestView sample = ForestView(forest)
    cdef Search search = Search(segments, leaf_edges)
    search.tolerance = tolerance
    cdef Py_ssize_t i, first = trees.start, count = len(trees)
    found = Projections(*np.empty((3, count)), *np.empty((2, count, segments.lengths.shape[1])))
    cdef double[::1] position = found.position, distance = found.distance, slope = found.slope
    cdef double[:, ::1] toward = found.toward, ratio = found.ratio
    with nogil:
        for i in range(count):
            search.tree, search.toward, search.ratio = sample.tree(first + i), &toward[i, 0], &ratio[i, 0]
            if tolerance >= 1:
                search.glance(guesses[first + i])
            else:
                search.run(guesses[first + i])
            position[i], distance[i], slope[i] = search.position, search.distance, search.slope
    return found


@cython.final
cdef class Search(Scratch):
    """The workspace in which the nearest point of one geodesic is found, for one tree after another."""

    cdef ForestView topologies
    cdef const int[::1] coordinate
    cdef const double[::1] bounds
    cdef const double[:, ::1] lengths
    cdef const double[::1] velocity
    cdef double curvature
    cdef double tolerance
    cdef PairWorkspace workspace
    cdef int indexed  # the segment whose topology the workspace knows
    cdef double* point  # the lengths at λ: by node, then by taxon
    cdef double* ratio_of_node
    cdef int* pair_a
    cdef int* pair_b

    cdef TreeView tree
    cdef double low  # the nearest point lies between these
    cdef double high
    cdef double guess
    cdef double steepness  # of the slope, between the last two looks
    # At the last point that was looked at:
    cdef double position
    cdef double distance
    cdef double slope
    cdef double* toward
    cdef double* ratio

    def __cinit__(self, segments, bint leaf_edges):
        self.topologies = ForestView(segments.topologies)
        self.coordinate, self.bounds, self.lengths = segments.coordinate, segments.bounds, segments.lengths
        self.velocity, self.curvature = segments.velocity, segments.length**2
        cdef int taxa = self.topologies.taxa
        self.workspace, self.indexed = PairWorkspace(taxa, leaf_edges, None), -1
        self.point, self.ratio_of_node = self.doubles(2 * taxa), self.doubles(taxa)
        self.pair_a, self.pair_b = self.ints(taxa), self.ints(taxa)

    cdef int glance(self, double position) except -1 nogil:
        """Measure the distance and the slope at one λ, with no search."""
        cdef int segment = 0
        while self.bounds[segment + 1] < position:
            segment += 1
        self.look(segment, position)
        return 0

    cdef int run(self, double guess) except -1 nogil:
        """Find the nearest point, starting from a guess at its λ.

        The search first finds the segment that holds the point. To do this it measures the slope at the
        segment ends nearest to the place that the earlier slopes suggest.
        """
        cdef int bound, rounds = 0, first = 0, last = self.topologies.count - 1
        self.low, self.high, self.guess, self.steepness, self.position = 0, 1, guess, self.curvature, NAN
        while True:
            while first < last and self.bounds[first + 1] < self.low:
                first += 1
            while first < last and self.bounds[last] > self.high:
                last -= 1
            if first == last:
                return self.search_within(first)
            bound = first + 1 if rounds < TRUSTED_STEPS else (first + last + 1) // 2
            while rounds < TRUSTED_STEPS and bound < last and self.middle_of(bound) < self.guess:
                bound += 1
            if self.look(bound, self.bounds[bound]) < 0:
                first = bound
            else:
                last = bound - 1
            rounds += 1

    cdef inline double middle_of(self, int segment) noexcept nogil:
        return (self.bounds[segment] + self.bounds[segment + 1]) / 2

    cdef int search_within(self, int segment) except -1 nogil:
        """Find the nearest point within one segment, by the secant method.

        Where that is slow, every other step bisects the range.
        """
        cdef double start = self.bounds[segment], end = self.bounds[segment + 1], low, high
        cdef int step
        for step in range(MOST_STEPS):
            low, high = min(max(self.low, start), end), max(min(self.high, end), start)
            if step and high - low < self.tolerance:
                break
            if step >= TRUSTED_STEPS and step % 2:
                self.guess = (low + high) / 2
            self.look(segment, min(max(self.guess, low), high))
        return 0

    cdef double look(self, int segment, double position) except? -1 nogil:
        """Return the slope at a point of a segment, and narrow the range in which the nearest point lies."""
        cdef TreeView x = self.topologies.tree(segment)
        cdef const int* coordinate = &self.coordinate[self.topologies.start[segment]]
        cdef const double* before = &self.lengths[segment, 0]
        cdef const double* after = &self.lengths[segment + 1, 0]
        cdef double width = self.bounds[segment + 1] - self.bounds[segment], gain = 0
        cdef double share = min(max((position - self.bounds[segment]) / width, INSIDE), 1 - INSIDE)
        cdef int i, c, leaves = self.lengths.shape[1] - x.taxa
        x.length, x.leaf_length = self.point, self.point + x.nodes
        for i in range(x.nodes + x.taxa):
            c = coordinate[i] if i < x.nodes else leaves + i - x.nodes
            self.point[i] = (1 - share) * before[c] + share * after[c]
        # Within one segment only the lengths change, and the workspace reads those in place.
        if segment != self.indexed:
            self.workspace.start_from(&x)
            self.indexed = segment
        self.distance = self.workspace.support(&self.tree, self.pair_a, self.pair_b, self.ratio_of_node)

        memset(self.toward, 0, leaves * sizeof(double))
        memset(self.ratio, 0, self.lengths.shape[1] * sizeof(double))
        for i in range(1, x.nodes):
            c = coordinate[i]
            self.ratio[c] = self.ratio_of_node[i]
            self.toward[c] = self.tree.length[self.workspace.edges.partner_a[i]] - x.length[i]
            self.toward[c] -= x.length[i] * self.ratio[c]
        for i in range(x.taxa):
            self.toward[leaves + i] = self.tree.leaf_length[i] - x.leaf_length[i]
        for c in range(self.lengths.shape[1]):
            gain += self.toward[c] * self.velocity[c]

        if fabs(position - self.position) > 0:
            self.steepness = max(self.curvature, (-gain - self.slope) / (position - self.position))
        self.position, self.slope, self.guess = position, -gain, position + gain / self.steepness
        if self.slope < 0:
            self.low, self.high = position, min(self.high, position - self.slope / self.curvature)
        else:
            self.low, self.high = max(self.low, position - self.slope / self.curvature), position
        return self.slope
