"""Every number of `gtp genes` that was chosen by trial, with its reason and the case that needs it.

docs/performance.md describes the data sets that are named here. The "null sets" are its simulations that have
only lineage sorting.
"""

import math

# --- How many genes it takes

# So many genes are needed in all, in a history, in a region, and with a taxon. Fewer have no quartiles.
FEWEST_GENES = 5
# So many genes are needed for regions and uneven edges. Among fewer hardly any could pass, so "none found"
# would mislead.
FEWEST_TO_SCAN = 30
# A history needs this share of the genes. Without that, the bad batch of the ratites set, a thirtieth of it,
# is a history.
LEAST_SHARE = 0.1

# --- Bounds on time, for sets of many genes or taxa. Work is genes times taxa squared.

# So many of the commonest clades are followed, and so many of the most variable give the linkage.
MOST_CLADES, CLADES_FOR_LINKAGE = 1500, 200
MOST_ROUNDS = 8  # Whatever is fitted in turns stops after so many rounds, since it may cycle.
# These bound the number of genes that vote on the edges of a centre.
FEWEST_VOTERS, MOST_VOTERS, WORK_OF_VOTES = 100, 5000, 1e8
# These bound the number of genes in the median path of two taxa.
FEWEST_FOR_A_PATH, MOST_FOR_A_PATH, WORK_OF_PATHS = 30, 100, 1e6
PAIRS_OF_GENES = 400  # A region is tried again on the shared taxa of so many pairs of genes.
MOST_IN_A_SERIES = 12  # A subtree is tried as the one that moved on at most so many uneven edges.
MOST_MOVED = 6  # At most so many taxa are sought as the difference between two histories.

# --- Genes with few substitutions

# An edge is empty under this share of its gene's mean length. Tree programs resolve such nodes at random,
# and ties that they break alike would pass for clades.
EMPTY_EDGE = 0.01
# What those programs write for "no substitution" is under this. In genes with hardly any, it makes up the
# mean.
PLACEHOLDER_LENGTH = 5e-6
# If more than this share of a gene's edges are empty, its paths tell nothing, and one mutation would make an
# odd sequence.
MOST_EMPTY = 0.7
# If the first share of a gene's edges are empty, the second is the quantile of the others that is taken for
# one substitution. That gives the test below its unit.
MANY_EMPTY, ONE_SUBSTITUTION = 0.1, 0.15
# A path must be off by so many Poisson deviations. Without this, shallow simulated genes get ten times the
# false flags.
POISSON_DEVIATIONS = 3.5

# --- Histories

# A clade's share must differ by this much between two histories to mark them. With less, a chance majority in
# a clade that incomplete lineage sorting leaves open would do.
MARKING_CONTRAST = 0.4
# A further centre must remove this share of the squared distances. Without this, the nj-bootstrap set is cut
# in three.
LEAST_GAIN_OF_REST = 0.15
# Any cloud splits well if it has few edges or genes, so the gain must also exceed the sum of these over their
# numbers. Without the first, 65 null sets get a second history, and without the second, 2 do.
CHANCE_GAIN_BY_EDGES, CHANCE_GAIN_BY_GENES = 2.5, 2
# This contrast is needed for histories that differ in just a few clades, as a hybrid among many taxa makes
# them. With less, null sets get such histories.
SHARP_CONTRAST = 0.6
# A group with this share of its genes in regions need not come from many stretches of the genome: the
# supergene of the fire ants set is a single one.
MOSTLY_IN_REGIONS = 0.7

# --- Uneven edges

# An edge is uneven under this p, after Bonferroni's correction. So about one null set in a thousand has such
# an edge by chance.
UNEVEN_BELOW = 0.001
# The rivals must also differ by this share of the votes. Among thousands of genes the least bias is
# significant, as at one more edge of the ratites set.
LEAST_GAP = 0.03
# Votes are taken to be alike over this many usual blocks of linked genes. Beyond, there is only noise to add.
LINKED_BLOCKS = 3
# A rival may come of long-branch attraction if it joins the two longer arms of a quartet, by this product of
# their excesses; or if a subtree hangs on a stem of so many median edges. Both occur in the sets without gene
# flow that have unequal rates.
LONG_ARMS, LONG_STEM = 0.025, 8
# A long stem has at least so many substitutions a site. In shallow data such as the cichlids set, no stem is
# long enough to mislead.
LEAST_LONG_STEM = 0.05

# --- Regions, and the linkage of neighbouring genes

# A region's evidence must exceed by this much the logarithm of the number of clades and places that are
# tried. Without this, null sets get 50 more regions.
REGION_MARGIN = 5
# The clade's share must rise by this much in a region. To be twice as common is not enough for a rare clade,
# as null sets show.
LEAST_RISE = 0.25
# So many of the best regions are left out when the linkage is estimated. Without this, three true ones hide
# one another.
MOST_SET_ASIDE = 3
# From so many standard errors, neighbours are alike beyond chance. Groups that were chosen for being alike
# hide some linkage, so less is asked within them. Without that, linked blocks in null sets pass for regions.
LINKED_FROM, LINKED_WITHIN_GROUPS_FROM = 3, 2
# Among few genes a correlation this high may be chance, but it is no sign of independence. Small linked null
# sets need this.
PLAIN_CORRELATION = 0.15
# In doubt, blocks of four linked genes are assumed where the data allow that. Without this, linked null sets
# get 24 more regions.
LINKAGE_IN_DOUBT = 0.75

# --- Odd sequences

# This default score finds nine in ten of the faults planted in real sets, and flags few sound sequences.
THRESHOLD = 4.0
# Sound lineages may be twice as fast as usual, so a lesser rate counts only in part. Without this, 399 more
# sequences are flagged in the cats set.
LONG_EDGE, IF_LESS_LONG = math.log(2.3), 0.6
# More long leaves than this in one gene are a fast clade, not bad sequences. Without this, 58 more sequences
# are flagged in the fire ants set.
FEW_TAXA = 5
# The logarithm of a path is given at least this spread, so that paths which hardly vary do not make every
# difference odd. Without this, 144 more sequences are flagged in the cats set.
LEAST_SPREAD = 0.05
# This share of the usual path is added to each, so that the shortest do not swing a logarithm. Without this,
# 50 more sequences are flagged in the bees set.
PATH_OFFSET = 0.1
# A placement that this share of the genes has is held to be only so many spreads off, since lineage sorting
# gives such. With no share, one faulty gene would widen the spread, and hide itself.
MINORITY, MINORITY_AT = 0.025, 1.6
# This is the median departure of a sound gene, and a noisier gene is held to its own noise. Without this, 385
# more sequences are flagged in the cats set.
USUAL_NOISE = 0.7
# Noise mostly lengthens paths, so a short one counts more. Without this, a fifth of the faults in shallow
# genes are missed.
TOO_SHORT = 1.9

# --- Outliers

# This distance is far in any set. Where genes differ widely the outer fence is out of reach, and even a
# scrambled gene would pass.
NEARLY_UNRELATED = 1.6
# An edge cuts a gene in two at so many typical paths across it. Real sets with no such fault stay under 2.8.
CUTTING_EDGE = 4
# The edge must also reach so many times the upper quartile of that ratio. In null sets with strong sorting,
# the last two lineages of a sound gene may take that long to meet.
CUTTING_OVER_QUARTILE = 16

# --- What the report says. These change no table.

LEAST_RIVAL = 0.15  # A rival clade is named from this share of the genes.
CONTESTED = 0.2  # An edge is listed for its rival from this share of the votes.
# Gene flow is "not excluded" under this p, or if the gap between the rivals may be this wide, as it may where
# a few genes give shares of 67, 29 and 4%.
NEARLY_UNEVEN, GAP_THAT_MATTERS = 0.05, 0.15
AGREEING = 0.7  # With less agreement with their centre, genes are not said to agree.
# Sound sets have these shares of flags and outliers, so no cleaning is advised for them.
SOUND_FLAGS = SOUND_OUTLIERS = 0.002
GROSS_SCORE = 12  # Sound sequences seldom score more, so such a one is worth a look in any set.
# A taxon is "odd in many genes" at so many times the usual share, and at least this share, as in ratites.
ODD_OFTEN, LEAST_OFTEN = 4, 0.02
