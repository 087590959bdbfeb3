"""Builders of small binary recordings, written from the formats' specifications."""

import struct
import zlib

import h5py
import numpy as np
from bioread import headers as acq
from bioread.data_reader import sample_pattern


def wave(count, seed=0, size=1000):
    """Whole numbers that no misplaced or misread sample leaves unchanged."""
    return np.random.default_rng(seed).integers(-size, size, count)


def edf_bytes(signals, records, *, lists=None, bdf=False, **changes):
    """`signals` maps labels to counts, worth 0.01 mV each; `lists` has each record's annotations.

    A change replaces a header field; for a signal's field, give one text for each signal.
    """
    width = 3 if bdf else 2
    rows = [
        np.asarray(counts, "<i4").view("u1").reshape(-1, 4)[:, :width].reshape(records, -1)
        for counts in signals.values()
    ]
    labels = list(signals)
    if lists:
        labels.append("BDF Annotations" if bdf else "EDF Annotations")
        rows.append(np.array(lists, "S120").view("u1").reshape(records, -1))
    count = len(labels)
    fields = {
        "version": (8, b"\xffBIOSEMI" if bdf else "0"),
        "patient": (80, "X X X X"),
        "recording": (80, ""),
        "date": (8, "14.05.24"),
        "time": (8, "10.41.07"),
        "header_size": (8, 256 * (count + 1)),
        "variant": (44, ("BDF+C" if bdf else "EDF+C") if lists else ""),
        "claimed": (8, records),
        "duration": (8, 1),
        "count": (4, count),
        "label": (16, labels),
        "transducer": (80, [""] * count),
        "unit": (8, ["mV"] * count),
        "low": (8, [-100] * count),
        "high": (8, [100] * count),
        "digital_low": (8, [-10000] * count),
        "digital_high": (8, [10000] * count),
        "filter": (80, [""] * count),
        "per_record": (8, [row.shape[1] // width for row in rows]),
        "reserved": (32, [""] * count),
    }
    header = b""
    for name, (size, default) in fields.items():
        values = changes.pop(name, default)
        for value in values if isinstance(values, list) else [values]:
            header += (value if isinstance(value, bytes) else str(value).encode()).ljust(size)
    assert not changes
    return header + np.hstack(rows).tobytes()


def write_wfdb(folder, name, signals, rate="250", gain="200/mV"):
    """A format 16 record. Returns the header's path."""
    frames = np.column_stack(list(signals.values())).astype("<i2")
    (folder / f"{name}.dat").write_bytes(frames.tobytes())
    lines = [f"{name} {len(signals)} {rate} {len(frames)}"]
    lines += [f"{name}.dat 16 {gain} 16 0 0 0 0 {label}" for label in signals]
    (folder / f"{name}.hea").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / f"{name}.hea"


def write_mat73(path, variables, **options):
    """Dicts become structs, lists become cells."""

    def store(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for field, item in value.items():
                store(node, field, item)
        elif isinstance(value, list):
            pool = group.file.require_group("#refs#")
            links = [[store(pool, f"item{len(pool)}", item).ref] for item in value]
            node, kind = group.create_dataset(name, data=links, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            codes = np.array([[ord(letter)] for letter in value], "u2")
            node, kind = group.create_dataset(name, data=codes), "char"
        else:
            node, kind = (
                group.create_dataset(name, data=np.atleast_2d(value).T, **options),
                "double",
            )
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            store(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    return path


def acq_bytes(channels, markers=(), *, compressed=False, claimed=None):
    """An AcqKnowledge 5 file at 100 Hz. A count is worth 0.5 V, plus 1 V.

    `channels` maps names to (divider, samples); a marker is (sample, type, text, milliseconds).
    """

    def pack(kind, length_field=None, **fields):
        header = kind.for_revision(132, ">")
        if length_field:
            fields[length_field] = header.struct_length
        return bytes(header._struct_class(**fields))

    content = pack(
        acq.GraphHeader,
        "lExtItemHeaderLen",
        lVersion=132,
        nChannels=len(channels),
        dSampleTime=10.0,
        bCompressed=compressed,
    )
    for name, (divider, samples) in channels.items():
        content += pack(
            acq.ChannelHeader,
            "lChanHeaderLen",
            szCommentText=name.encode(),
            szUnitsText=b"V",
            lBufLength=claimed or len(samples),
            dAmplScale=0.5,
            dAmplOffset=1.0,
            nVarSampleDivider=divider,
        )
    content += pack(acq.ForeignHeader, "lLength")
    content += pack(acq.ChannelDTypeHeader, nSize=2, nType=2) * len(channels)
    dividers, series = zip(*channels.values(), strict=True)
    if not compressed:
        turns = np.resize(sample_pattern(dividers), sum(map(len, series)))
        data = np.empty(len(turns), ">i2")
        for number, samples in enumerate(series):
            data[turns == number] = samples
        content += data.tobytes()
    content += pack(acq.MarkerHeader, lMarkersExtra=len(markers) + 1)
    for sample, kind, text, date in markers:
        fields = {"sMarkerStyle": kind.encode(), "llDateCreated": date, "nTextLength": len(text)}
        content += pack(acq.MarkerItemHeader, lSample=sample, nChannel=-1, **fields) + text.encode()
    content += pack(acq.JournalLengthHeader, "lJournalDataLen")
    if compressed:
        content += pack(acq.MainCompressionHeader)
        for samples in series:
            packed = zlib.compress(np.asarray(samples, "<i2").tobytes())
            content += pack(acq.ChannelCompressionHeader, lCompressedLen=len(packed)) + packed
    return content


def xdf_chunk(tag, content, stream=None):
    body = struct.pack("<H", tag) + (b"" if stream is None else struct.pack("<I", stream)) + content
    return b"\x04" + struct.pack("<I", len(body)) + body


def xdf_stream(number, name, kind, rate, stamps, values, *, labels=(), offset=0.0, stamp_every=1):
    """A stream's chunks. `values` has a row a sample, or is a list of strings."""
    is_text = isinstance(values, list)
    rows = values if is_text else np.asarray(values, "<f4").reshape(len(values), -1)
    described = "".join(f"<channel><label>{x}</label><unit>mV</unit></channel>" for x in labels)
    info = (
        f"<info><name>{name}</name><type>{kind}</type><nominal_srate>{rate}</nominal_srate>"
        f"<channel_count>{1 if is_text else rows.shape[1]}</channel_count>"
        f"<channel_format>{'string' if is_text else 'float32'}</channel_format>"
        f"<desc><channels>{described}</channels></desc></info>"
    )
    content = xdf_chunk(2, info.encode(), number)
    for first in range(0, len(rows), 100):
        part = range(first, min(first + 100, len(rows)))
        samples = b"\x01" + bytes([len(part)])
        for index in part:
            samples += (
                b"\x00" if index % stamp_every else b"\x08" + struct.pack("<d", stamps[index])
            )
            row = rows[index]
            samples += b"\x01" + bytes([len(row)]) + row.encode() if is_text else row.tobytes()
        content += xdf_chunk(3, samples, number)
        content += xdf_chunk(4, struct.pack("<dd", stamps[first], offset), number)
        content += xdf_chunk(5, bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4"))
    return content


def xdf_bytes(*streams):
    info = b"<info><version>1.0</version><datetime>2024-05-14T10:41:07+0200</datetime></info>"
    return b"XDF:" + xdf_chunk(1, info) + b"".join(streams)


def labchart_variables(blocks, seconds, **extra):
    """A standard export of two channels. A block has a (rate, samples) or None for each."""
    shape = (2, len(blocks))
    first, last, rates, data = -np.ones(shape), -np.ones(shape), np.zeros(shape), []
    for block, channels in enumerate(blocks):
        for channel, piece in enumerate(channels):
            if piece:
                rates[channel, block], first[channel, block] = piece[0], len(data) + 1
                data += list(piece[1])
                last[channel, block] = len(data)
    return {
        "data": np.array(data, "i2"),
        "datastart": first,
        "dataend": last,
        "samplerate": rates,
        "tickrate": rates.max(axis=0),
        "titles": np.array(["ECG ", "Belt"]),
        "unittext": np.array(["V"]),
        "unittextmap": np.where(first > 0, 1.0, -1.0),
        "blocktimes": 739386.5 + np.array(seconds) / 86400,
        **extra,
    }


def saved(folder, name, content):
    (folder / name).write_bytes(content)
    return folder / name
