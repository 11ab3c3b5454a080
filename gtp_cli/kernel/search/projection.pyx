"""Finds each tree's nearest point on a geodesic, as the λ at which the slope of the distance changes sign.

Along a geodesic of length L, half the squared distance to a tree curves by at least L². So a slope g at λ
puts the nearest point between λ and λ - g / L². The slope jumps only where the topology changes.
"""

import numpy as np

cimport cython
from libc.math cimport fabs
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.pair.metrics cimport Comparison

from gtp_cli.kernel.arrays import Projections

cdef double TOLERANCE = 1e-12  # in λ
cdef double INSIDE = 1e-14  # of a segment's width, so that none of its edges has length 0
cdef int MOST_STEPS = 200


def project_onto(segments, forest, trees, bint leaf_edges):
    cdef ForestView sample = ForestView(forest)
    cdef Search search = Search(segments, leaf_edges)
    cdef Py_ssize_t i, first = trees.start, count = len(trees)
    found = Projections(*np.empty((3, count)), *np.empty((2, count, segments.lengths.shape[1])))
    cdef double[::1] position = found.position, distance = found.distance, slope = found.slope
    cdef double[:, ::1] toward = found.toward, ratio = found.ratio
    with nogil:
        for i in range(count):
            search.tree, search.toward, search.ratio = sample.tree(first + i), &toward[i, 0], &ratio[i, 0]
            search.run()
            position[i], distance[i], slope[i] = search.position, search.distance, search.slope
    return found


@cython.final
cdef class Search(Scratch):
    cdef ForestView topologies
    cdef const int[::1] coordinate
    cdef const double[::1] bounds
    cdef const double[:, ::1] lengths
    cdef const double[::1] velocity
    cdef double curvature
    cdef Comparison comparison
    cdef double* point  # the lengths at λ: by node, then by taxon
    cdef double* ratio_of_node
    cdef int* pair_a
    cdef int* pair_b

    cdef TreeView tree
    cdef double low  # the nearest point lies between these
    cdef double high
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
        self.comparison = Comparison(taxa, leaf_edges, None)
        self.point, self.ratio_of_node = self.doubles(2 * taxa), self.doubles(taxa)
        self.pair_a, self.pair_b = self.ints(taxa), self.ints(taxa)

    cdef int run(self) except -1 nogil:
        cdef int middle, first = 0, last = self.topologies.count - 1
        self.low, self.high = 0, 1
        while first < last:
            middle = (first + last + 1) // 2
            if self.bounds[middle] < self.low:
                first = middle
            elif self.bounds[middle] > self.high:
                last = middle - 1
            elif self.look(middle, self.bounds[middle]) < 0:
                first = middle
            elif self.look(middle - 1, self.bounds[middle]) > 0:
                last = middle - 1
            else:
                return 0
        return self.search_within(first)

    cdef int search_within(self, int segment) except -1 nogil:
        """By false position, with the slope halved at an end that stays (the Illinois rule)."""
        cdef double start = self.bounds[segment], end = self.bounds[segment + 1]
        cdef double near = min(max(self.low, start), end), far, near_slope, far_slope
        cdef int _
        near_slope = self.look(segment, near)
        if near_slope >= 0:
            return 0
        far = max(min(self.high, end), near)
        far_slope = self.look(segment, far)
        if far_slope <= 0:
            return 0
        for _ in range(MOST_STEPS):
            if fabs(far_slope) < TOLERANCE * self.curvature or fabs(far - near) < TOLERANCE:
                break
            self.look(segment, far - (far - near) * (far_slope / (far_slope - near_slope)))
            if (self.slope < 0) == (far_slope < 0):
                near_slope /= 2
            else:
                near, near_slope = far, far_slope
            far, far_slope = self.position, self.slope
        return 0

    cdef double look(self, int segment, double position) except? -1 nogil:
        """The slope at a point of a segment. Narrows the range of the nearest point."""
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
        self.comparison.start_from(&x)
        self.distance = self.comparison.support(&self.tree, self.pair_a, self.pair_b, self.ratio_of_node)

        memset(self.toward, 0, leaves * sizeof(double))
        memset(self.ratio, 0, self.lengths.shape[1] * sizeof(double))
        for i in range(1, x.nodes):
            c = coordinate[i]
            self.ratio[c] = self.ratio_of_node[i]
            self.toward[c] = self.tree.length[self.comparison.edges.partner_a[i]] - x.length[i]
            self.toward[c] -= x.length[i] * self.ratio[c]
        for i in range(x.taxa):
            self.toward[leaves + i] = self.tree.leaf_length[i] - x.leaf_length[i]
        for c in range(self.lengths.shape[1]):
            gain += self.toward[c] * self.velocity[c]

        self.position, self.slope = position, -gain
        if self.slope < 0:
            self.low, self.high = position, min(self.high, position - self.slope / self.curvature)
        else:
            self.low, self.high = max(self.low, position - self.slope / self.curvature), position
        return self.slope
