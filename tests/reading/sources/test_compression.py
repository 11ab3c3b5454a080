import warnings

import pytest

import gtp_cli
from gtp_cli import GtpError, GtpWarning
from tests.reading.forms import COMPRESSORS, zstd
from tests.samples import THREE_TREES

# As the zstd command does. Without a checksum, no reader can notice a changed digit.
CHECKED = COMPRESSORS | {
    "zstd": lambda data: zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1})
}


def newicks(path):
    return [tree.newick() for tree in gtp_cli.read_trees(path)]


def streams(name):
    return [CHECKED[name](f"{line}\n".encode()) for line in THREE_TREES.split()]


@pytest.mark.parametrize("name", CHECKED)
def test_no_changed_byte_loses_or_alters_a_tree_in_silence(write, three, name):
    whole, data = newicks(three), b"".join(streams(name))
    refused = 0
    for place in range(len(data)):
        for byte in {data[place] ^ 1, data[place] ^ 0xFF, 0} - {data[place]}:
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    found = newicks(write("changed", data[:place] + bytes([byte]) + data[place + 1 :]))
                except GtpError:
                    refused += 1
                    continue
            # zstd has no end mark, so damage to its last frame can pass for a cut.
            assert found == whole or (caught and name == "zstd"), (place, byte)
    assert refused > 1.5 * len(data)


@pytest.mark.parametrize("name", CHECKED)
def test_padding_between_and_after_streams_is_read(write, three, name):
    assert newicks(write("padded", bytes(8).join([*streams(name), b""]))) == newicks(three)


@pytest.mark.parametrize("name", CHECKED)
def test_text_after_the_last_stream_is_not_dropped(write, name):
    with pytest.raises(GtpError, match="damaged"):
        newicks(write("mixed", streams(name)[0] + THREE_TREES.encode()))


@pytest.mark.parametrize("name", CHECKED)
def test_a_cut_anywhere_in_a_later_stream_is_a_warning(write, name):
    first, second, _ = streams(name)
    for size in range(1, len(second)):
        with pytest.warns(GtpWarning) as caught:
            newicks(write("cut", first + second[:size]))
        assert "stream is incomplete" in str(caught[0].message)


def test_three_layers_are_read_and_a_fourth_names_the_limit(write):
    data = THREE_TREES.encode()
    for name in ("gzip", "xz", "zstd"):
        data = CHECKED[name](data)
    assert len(newicks(write("three", data))) == 3
    with pytest.raises(GtpError, match="limit of 3 layers"):
        newicks(write("four", CHECKED["bzip2"](data)))
