import numpy as np
import pytest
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
    ],
)
def test_a_refusal_changes_no_file(arguments, message, tmp_path, capsys):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["image", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
