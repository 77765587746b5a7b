import h5py
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from scipy import fft

from sss_app.cli import main
from sss_core.imaging import baselines, psnr
from sss_core.signals import samples

PICTURE, ANGLES = samples.phantom(48).values, np.arange(0, 180, 5.0)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    views, mask = baselines.project(PICTURE, ANGLES), np.random.default_rng(0).random(PICTURE.shape) < 0.9
    np.save("kspace.npy", fft.fftshift(fft.fft2(fft.ifftshift(PICTURE), norm="ortho")))
    np.savez("scan.npz", views=views, angles=ANGLES)
    np.savetxt("views.csv", views, delimiter=",")
    np.savetxt("angles.txt", ANGLES)
    np.savetxt("gaps.txt", np.where(mask, PICTURE, np.nan))
    Image.fromarray(np.uint8(255 * PICTURE * mask)).save("holes.png")
    Image.fromarray(mask).save("mask.png")


@pytest.mark.parametrize(
    "arguments",
    [
        "kspace kspace.npy -o out.npy",
        "sinogram scan.npz -o out.png",
        "sinogram views.csv --angles angles.txt --axis 24 --method patches -o out.npy",
        "pixels gaps.txt -o out.npy",
        "pixels holes.png --mask mask.png -o out.png",
    ],
)
def test_each_kind_is_rebuilt(arguments):
    assert main(["image", *arguments.split()]) == 0
    image = np.load("out.npy") if arguments.endswith("npy") else np.asarray(Image.open("out.png")) / 255
    assert psnr(image, PICTURE) > 22


@pytest.mark.parametrize(
    ("file", "output", "channels"),
    [("in.png", "out.png", 1), ("in.png", "out.png", 3), ("in.tif", "out.tif", 1), ("in.npy", "out.png", 1)],
)
def test_a_16_bit_picture_keeps_its_levels(file, output, channels):
    levels = np.squeeze(1001 + 4000 * PICTURE[..., None].repeat(channels, 2)).astype("u2")
    mask = np.asarray(Image.open("mask.png"))
    holes = (levels.T * mask.T).T.copy()
    np.save(file, holes) if file.endswith("npy") else imagecodecs.imwrite(file, holes)
    Image.fromarray(mask.astype("u1")).save("zero_one.png")
    assert main(["image", "pixels", file, "--mask", "zero_one.png", "-o", output]) == 0
    filled = imagecodecs.imread(output)
    assert filled.dtype == np.uint16
    np.testing.assert_array_equal(filled[mask], levels[mask])
    assert np.median(np.abs(filled[~mask] - 1.0 * levels[~mask])) < 100


@pytest.mark.slow
def test_the_slice_and_the_coil_axis_can_be_chosen(capsys):
    with h5py.File("stack.h5", "w") as file:  # Its axes are 2 coils, 3 slices, rows and columns.
        file["k"] = np.multiply.outer(np.outer([0.6, 0.8], [1, 2, 3]), np.load("kspace.npy"))
    for flags, brightness in (([], 2), (["--slice", "2"], 3)):
        assert main(["image", "kspace", "stack.h5", "--coil-axis", "0", *flags, "-o", "out.tif"]) == 0
        assert psnr(tifffile.imread("out.tif") / brightness, PICTURE) > 22
        assert ("the middle one, slice 1," in capsys.readouterr().err) == (not flags)


def test_the_score_names_the_baseline(capsys):
    assert main(["image", "sinogram", "scan.npz", "-o", "out.png", "--score"]) == 0
    simple, ours = (float(line.split()[-1][:-1]) for line in capsys.readouterr().out.splitlines())
    assert ours < simple


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("kspace kspace.npy -o ./kspace.npy", "would be overwritten"),
        ("pixels holes.png --mask mask.png -o mask.png", "would be overwritten"),
        ("kspace kspace.npy -o out.jpg", "name it .png"),
        ("kspace kspace.npy --axis 3 -o out.png", "--axis is for"),
        ("sinogram views.csv -o out.png", "give --angles"),
        ("pixels holes.png -o out.png", "give --mask"),
        ("kspace kspace.npy --slice 1 -o out.png", "(Use --slice.)"),
        ("sinogram scan.npz --coil-axis 0 -o out.png", "--coil-axis is for"),
    ],
)
def test_a_refusal_changes_no_file(arguments, message, tmp_path, capsys):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["image", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
