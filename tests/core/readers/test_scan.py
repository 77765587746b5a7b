"""`read_scan`: the formats of the field, their axes, slices, angles and masks."""

import gzip
import io
import tracemalloc
from dataclasses import replace

import h5py
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from scipy.io import savemat

from sss_core.limits import APP_LIMITS, Limits
from sss_core.readers import ReadError, Source, read_picture, read_scan
from sss_core.readers.formats import raw
from tests.core.readers.samples import mat73

RANDOM = np.random.default_rng(0)
KSPACE = RANDOM.standard_normal((3, 4, 20, 48)).astype("f4").view("c8")  # slices, coils, rows, columns
STACK = RANDOM.integers(0, 2**16, (3, 12, 16)).astype("u2")  # slices, views, columns
ANGLES = np.arange(12) * 15.0


def saved(save, *arguments, name="scan", **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return Source(name, stream.getvalue())


def npy(values):
    return saved(np.save, values)


def hdf5(datasets, change=lambda file: None):
    def write(stream):
        with h5py.File(stream, "w") as file:
            file.update(datasets)
            change(file)

    return saved(write)


def tiff(values, **options):
    return saved(tifffile.imwrite, values, **{"photometric": "minisblack"} | options)


def png(values):
    return Source("picture.png", imagecodecs.png_encode(np.ascontiguousarray(values)))


def text(lines):
    return Source("angles.csv", "\n".join(map(str, lines)).encode())


def bart(values):
    header = f"# Dimensions\n{' '.join(map(str, values.shape))} 1 1 \n# Command\nphantom\n"
    return Source("k.cfl", values.tobytes("F")), Source("k.hdr", header.encode())


@pytest.mark.parametrize(
    ("source", "options", "expected"),
    [
        (npy(KSPACE), {}, KSPACE[1]),
        (npy(np.asfortranarray(KSPACE)), {"slice": 2}, KSPACE[2]),
        (npy(KSPACE[:1]), {"slice": 0}, KSPACE[0]),
        (npy(KSPACE[:, :1]), {}, KSPACE[:, 0]),
        (npy(KSPACE[:, 0]), {"slice": 2}, KSPACE[2, 0]),
        (npy(KSPACE.swapaxes(0, 1)), {"coil_axis": 0}, KSPACE[1]),
        (npy(KSPACE.transpose(0, 2, 3, 1)), {}, KSPACE[1]),
        (npy(KSPACE[0].swapaxes(0, 1)), {}, KSPACE[0]),
        (npy(KSPACE[..., None].view("f4")), {}, KSPACE[1]),
        (npy(KSPACE[0, ..., None].view("f4")), {}, KSPACE[0]),
        (npy(KSPACE[0].repeat(7, 0)), {}, KSPACE[0].repeat(7, 0)),
        (npy(KSPACE[0].repeat(7, 0).transpose(1, 2, 0)), {"coil_axis": -1}, KSPACE[0].repeat(7, 0)),
        (saved(np.savez_compressed, kspace=KSPACE, mask=np.eye(20)), {"slice": 0}, KSPACE[0]),
        (saved(savemat, {"k": KSPACE[0].transpose(1, 2, 0)}), {}, KSPACE[0]),
        (saved(savemat, {"k": KSPACE.transpose(2, 3, 0, 1)}), {}, KSPACE[1]),
        (saved(savemat, {"k": KSPACE.transpose(2, 3, 1, 0)}), {"coil_axis": 2}, KSPACE[1]),
        (saved(savemat, {"k": KSPACE[:1].transpose(2, 3, 0, 1)}), {"slice": 0}, KSPACE[0]),
    ],
    ids=range(17),
)
def test_kspace_comes_as_one_slice_with_its_coils_first(source, options, expected):
    np.testing.assert_array_equal(read_scan(source, "kspace", APP_LIMITS, **options).values, expected)


@pytest.mark.parametrize("shape", [(32, 48, 48), (16, 24, 24), (32, 48, 64), (16, 12, 48), (24, 24, 20), (9, 9, 9)])
@pytest.mark.parametrize("coil_axis", [0, 2])
def test_where_sizes_are_alike_the_values_show_the_coils(shape, coil_axis):
    rows, columns = np.ogrid[: shape[1], : shape[2]]
    kspace = (
        np.random.default_rng(1).standard_normal(shape)
        / (1 + np.hypot(rows - shape[1] // 2, columns - shape[2] // 2)) ** 2
    )
    kspace[:, 1] = np.nan
    scan = read_scan(saved(savemat, {"k": np.moveaxis(kspace, 0, coil_axis)}), "kspace")
    np.testing.assert_array_equal(scan.values, kspace)


@pytest.mark.slow
def test_a_gzipped_scan_is_unpacked():
    packed = Source("k.h5.gz", gzip.compress(hdf5({"kspace": KSPACE}).data, 1))
    np.testing.assert_array_equal(read_scan(packed, "kspace", APP_LIMITS).values, KSPACE[1])


@pytest.mark.slow
def test_fastmri_and_matlab_v73():
    scan = read_scan(hdf5({"kspace": KSPACE, "reconstruction_rss": STACK, "ismrmrd_header": "<x/>"}), "kspace")
    np.testing.assert_array_equal(scan.values, KSPACE[1])
    assert "3 slices, and the middle one, slice 1," in scan.notes[-1]
    np.testing.assert_array_equal(read_scan(hdf5({"kspace": KSPACE[:, 0]}), "kspace").values, KSPACE[1, 0])
    matlab = Source("k.mat", mat73({"k": KSPACE.astype(complex).transpose(2, 3, 0, 1)}))
    np.testing.assert_array_equal(read_scan(matlab, "kspace", slice=2).values, KSPACE[2])


def test_bart_is_named_by_either_file_or_their_stem(tmp_path):
    values, header = bart(np.expand_dims(KSPACE.transpose(2, 3, 1, 0), (0, *range(4, 13))))
    np.testing.assert_array_equal(read_scan(values, "kspace", header=header, slice=0).values, KSPACE[0])
    for source in (values, header):
        (tmp_path / source.name).write_bytes(source.data)
    for name in ("k.cfl", "k.hdr", "k"):
        np.testing.assert_array_equal(read_scan(tmp_path / name, "kspace").values, KSPACE[1])
    (tmp_path / "k.hdr").unlink()
    with pytest.raises(ReadError, match=r"k\.hdr does not exist"):
        read_scan(tmp_path / "k.cfl", "kspace")


@pytest.mark.parametrize("block", [8, 700, 2**22])
def test_any_part_of_raw_bytes_is_read_in_blocks_of_any_size(block, monkeypatch):
    monkeypatch.setattr(raw, "_BLOCK_BYTES", block)
    for order in "CF":
        for index in (np.s_[1, :, :], np.s_[:, 5, :], np.s_[:, :, 15], np.s_[2, 11, 0], np.s_[:, :, :]):
            read = raw.read_raw(io.BytesIO(STACK.tobytes(order)), STACK.shape, STACK.dtype, order == "F", index)
            np.testing.assert_array_equal(read, STACK[index])


def test_only_the_slice_is_loaded(tmp_path):
    np.lib.format.open_memmap(tmp_path / "stack.npy", "w+", "c8", (400, 4, 64, 64))[200] = 1
    tracemalloc.start()
    scan, peak = read_scan(tmp_path / "stack.npy", "kspace"), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (scan.values == 1).all()
    assert peak < (tmp_path / "stack.npy").stat().st_size / 10


@pytest.mark.slow
def test_the_limits_are_for_the_slice():
    vast = hdf5({}, lambda file: file.create_dataset("k", (10**6, 4, 64, 64), "f4", chunks=(1, 1, 64, 64), fillvalue=1))
    assert read_scan(vast, "kspace", APP_LIMITS).values.shape == (4, 64, 64)
    with pytest.raises(ReadError, match="too large: it is 4 × 64 × 64"):
        read_scan(vast, "kspace", replace(APP_LIMITS, matrix_entries=10_000))
    with pytest.raises(ReadError, match="unpacks to more than"):
        read_scan(saved(np.savez_compressed, np.zeros((99, 2, 32, 32))), "kspace", Limits(upload_bytes=2**20))


@pytest.mark.parametrize(
    "stack", [STACK, STACK.swapaxes(0, 1), STACK.transpose(1, 2, 0)], ids=["sinograms", "projections", "slices last"]
)
def test_the_angles_tell_how_a_stack_is_arranged(stack):
    scan = read_scan(saved(np.savez, views=stack, theta=ANGLES), "sinogram", slice=2)
    np.testing.assert_array_equal(scan.values, STACK[2])


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (tiff(STACK, compression="lzw", byteorder=">"), STACK[1] / 65535),
        (tiff(STACK.swapaxes(0, 1).astype("f4"), imagej=True), STACK[1]),
        (tiff(~STACK[1], photometric="miniswhite", bigtiff=True), STACK[1] / 65535),
        (png(STACK[1]), STACK[1] / 65535),
        (png(STACK[1, ..., None].repeat(3, 2)), STACK[1] / 65535),
        (png(np.dstack([STACK[1], np.full_like(STACK[1], 65535)])), STACK[1] / 65535),
    ],
    ids=range(6),
)
def test_pictures_keep_their_depth(source, expected):
    np.testing.assert_array_equal(read_scan(source, "sinogram", APP_LIMITS, angles=text(ANGLES)).values, expected)


@pytest.mark.slow
def test_a_tiff_is_a_picture_for_the_pages():
    picture = read_picture(tiff(STACK // 16), 64, APP_LIMITS, slice=2)
    np.testing.assert_allclose(picture.pixels, STACK[2] // 16 / (STACK[2] // 16).max(), atol=1e-5)
    colour = STACK.transpose(1, 2, 0).astype("u1")
    np.testing.assert_array_equal(read_picture(tiff(colour, photometric="rgb"), 64).pixels, colour / 255)
    planes = tiff(np.moveaxis(colour, 2, 0), photometric="rgb", planarconfig="separate", extratags=[(274, "H", 1, 6)])
    np.testing.assert_array_equal(read_picture(planes, 64).pixels, np.rot90(colour, 3) / 255)


@pytest.mark.slow
def test_data_exchange_counts_become_attenuation():
    attenuation, dark = STACK.swapaxes(0, 1) / 2**15, 100 + RANDOM.random((2, 3, 16))
    white = 3000 + 1000 * RANDOM.random((5, 3, 16))
    counts = dark.mean(0) + (white.mean(0) - dark.mean(0)) * np.exp(-attenuation)
    counts[4, 2, 7], attenuation[4, 2, 7] = 0, np.nan
    arrays = {"data": counts, "data_white": white, "data_dark": dark, "theta": np.radians(ANGLES)}
    arrays = {f"exchange/{name}": values for name, values in (arrays | {"theta_white": np.zeros(12)}).items()}
    scan = read_scan(hdf5(arrays, lambda file: file["exchange/theta"].attrs.update(units="rad")), "sinogram", slice=2)
    np.testing.assert_allclose(scan.values, attenuation[:, 2], atol=1e-12)
    np.testing.assert_allclose(scan.angles, ANGLES)


@pytest.mark.parametrize(
    ("arrays", "file"),
    [
        ({"Angles": ANGLES}, None),
        ({"theta_deg": ANGLES[None], "pixel_angle": 1.0, "position": ANGLES + 1}, None),
        ({"angles": ANGLES + 1}, text(ANGLES)),
        ({}, text([0, *ANGLES])),
        ({}, text([0, *ANGLES.astype(int)])),
        ({}, text([",0", *(f"{row},{angle}" for row, angle in enumerate(ANGLES))])),
        ({}, saved(np.savez, theta=ANGLES, flat=np.eye(3))),
    ],
    ids=range(7),
)
def test_angles_are_found(arrays, file):
    scan = read_scan(saved(np.savez, views=STACK[0], **arrays), "sinogram", angles=file)
    np.testing.assert_array_equal(scan.angles, ANGLES)


def test_angles_are_not_guessed():
    assert len(read_scan(npy(STACK[0]), "sinogram", angles=text([*ANGLES, 180])).angles) == 13
    scan = read_scan(saved(np.savez, views=STACK[0], q=ANGLES), "sinogram")
    assert scan.angles is None
    assert '"q"' in scan.notes[0]


def test_angles_beside_the_file_and_infinity_in_text(tmp_path):
    views = np.where(STACK[0] % 7, STACK[0], np.inf)
    np.savetxt(tmp_path / "scan.csv", views, delimiter=",")
    np.savetxt(tmp_path / "scan_angles.txt", ANGLES)
    scan = read_scan(tmp_path / "scan.csv", "sinogram")
    np.testing.assert_array_equal(scan.values, views)
    np.testing.assert_array_equal(scan.angles, ANGLES)


TAKEN = STACK[0] % 3 > 0


@pytest.mark.parametrize(
    "mask",
    [
        png(TAKEN.astype("u1")),
        png(255 * TAKEN.astype("u2")),
        saved(Image.fromarray(TAKEN).save, "png"),
        npy(255 * TAKEN),
    ],
    ids=range(4),
)
def test_a_mask_may_have_any_two_levels(mask):
    np.testing.assert_array_equal(read_scan(npy(STACK), "pixels", mask=mask).mask, TAKEN)


@pytest.mark.parametrize(("hole", "channels"), [(0, 1), (65535, 1), (np.nan, 1), ((1, 0, 1), 3)])
def test_a_mask_that_marks_the_holes_is_called_reversed(hole, channels):
    picture = npy(np.where(TAKEN[..., None], STACK[:channels].transpose(1, 2, 0), hole))
    np.testing.assert_array_equal(read_scan(picture, "pixels", mask=npy(TAKEN)).mask, TAKEN)
    with pytest.raises(ReadError, match="looks reversed"):
        read_scan(picture, "pixels", mask=npy(~TAKEN))


@pytest.mark.parametrize(
    ("source", "kind", "options", "message"),
    [
        (npy(KSPACE), "kspace", {"slice": 3}, "3 slices, so the slice must be from 0 to 2"),
        (npy(STACK[0]), "sinogram", {"slice": -1}, "1 slice, so"),
        (npy(KSPACE), "kspace", {"coil_axis": 4}, "coil axis must be from 0 to 3"),
        (npy(np.stack([KSPACE] * 2)), "kspace", {}, "more axes than"),
        (npy(np.ones((0, 9, 9))), "sinogram", {}, "is empty"),
        (Source("k.npy", npy(KSPACE).data[:-8]), "kspace", {"slice": 2}, "cut short"),
        (npy(np.ones((12, 12, 16))), "sinogram", {"angles": text(ANGLES)}, "Set the slice axis"),
        (bart(KSPACE)[0], "kspace", {}, "the .cfl and the .hdr together"),
        (bart(KSPACE)[0], "kspace", {"header": bart(KSPACE[0])[1]}, "do not belong together"),
        (bart(KSPACE)[0], "kspace", {"header": bart(KSPACE)[1]}, "3-D scan"),
        (bart(KSPACE)[0], "kspace", {"header": text(ANGLES)}, "not a BART header"),
        (Source("a.tif", tiff(STACK, metadata=None).data[:-200]), "sinogram", {}, "cut short"),
        (Source("a.h5", hdf5({"k": KSPACE}).data[:-200]), "kspace", {}, "cut short"),
        (png(STACK.transpose(1, 2, 0)), "sinogram", {}, "in colour"),
        (png(STACK[0]), "pixels", {"mask": npy(TAKEN.T)}, "must match"),
        (png(STACK[0]), "pixels", {"mask": npy(STACK[0])}, "only 1 where"),
        (hdf5({"k": "text"}), "kspace", {}, "not an array of numbers"),
        (text(["1,5;2,5", "3,5;4.5", "1,5;2,5"]), "sinogram", {}, r"line 2, column 2: .* with\. Save it as UTF-8"),
    ],
    ids=range(18),
)
def test_a_refusal_names_its_cause(source, kind, options, message):
    with pytest.raises(ReadError, match=message):
        read_scan(source, kind, APP_LIMITS, **options)


@pytest.mark.slow
@pytest.mark.parametrize("is_matlab", [False, True])
@pytest.mark.parametrize("way", ["link", "soft link through a link", "storage", "virtual"])
def test_an_hdf5_file_reads_no_other_file(way, is_matlab, tmp_path):
    views, other = STACK[0].astype(float), str(tmp_path / "other.h5")
    views.tofile(tmp_path / "other.raw")
    with h5py.File(other, "w") as file:
        file["group/views"] = views
        file["group/views"].attrs["MATLAB_class"] = np.bytes_("double")

    def point_outside(file):
        if way == "link":
            file["sino"] = h5py.ExternalLink(other, "group/views")
        elif way == "storage":
            file.create_dataset("sino", views.shape, "f8", external=[(str(tmp_path / "other.raw"), 0, views.nbytes)])
        elif way == "virtual":
            layout = h5py.VirtualLayout(views.shape, "f8")
            layout[:] = h5py.VirtualSource(other, "group/views", views.shape)
            file.create_virtual_dataset("sino", layout)
        else:
            file["far"], file["sino"] = h5py.ExternalLink(other, "group"), h5py.SoftLink("/far/views")

    (tmp_path / "scan").write_bytes(mat73({}, point_outside) if is_matlab else hdf5({}, point_outside).data)
    with h5py.File(tmp_path / "scan") as file:  # As a control, HDF5 itself does read the other file.
        np.testing.assert_array_equal(file["sino"], views)
    for given in (tmp_path / "scan", Source.from_path(tmp_path / "scan")):
        with pytest.raises(ReadError, match="outside the file"):
            read_scan(given, "sinogram")


@pytest.mark.slow
def test_links_within_an_hdf5_file_are_followed_and_plugins_are_not():
    def add(file):
        file["raw/loop"], file["sino"], file["self"] = file["raw"], h5py.SoftLink("raw/views"), h5py.SoftLink("self")
        file.create_dataset("packed", (12, 16), "f4", compression=32001, allow_unknown_filter=True)

    source = hdf5({"raw/views": STACK[0]}, add)
    np.testing.assert_array_equal(read_scan(source, "sinogram").values, STACK[0])
    with pytest.raises(ReadError, match="filter 32001, which needs a plugin"):
        read_scan(source, "sinogram", name="packed")
