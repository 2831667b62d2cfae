"""Writes the archives in zips/, which both readers are tested on. Run it from this folder."""

import gzip
import io
import zipfile
from pathlib import Path


def archive(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as writer:
        for name, content in files.items():
            writer.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def kmz(lat: float) -> bytes:
    times = "<when>2024-03-05T10:00:00Z</when><when>2024-03-05T10:10:00Z</when>"
    track = f"<gx:Track>{times}{f'<gx:coord>8 {lat} 0</gx:coord>' * 2}</gx:Track>"
    text = f"<kml><Placemark><name>Morning run</name>{track}</Placemark></kml>"
    return archive({"doc.kml": text.encode(), "files/icon.png": b"\x89PNG\r\n\x1a\n" + bytes(40)})


fixes = b"time,lat,lon\n2024-03-05T10:00Z,50.0002,8\n2024-03-05T10:10Z,50.0002,8\n"
archives = {
    "run.kmz": kmz(50),
    "walkers.zip": archive(
        {
            "walkers/": b"",
            "walkers/Birch.kmz": kmz(50.0001),
            "walkers/Alder.kmz": kmz(50),
            "walkers/Çedar.csv.gz": gzip.compress(fixes, mtime=0),
            "walkers/.DS_Store": bytes(40),
            "__MACOSX/walkers/._Alder.kmz": bytes(40),
        }
    ),
    "buoys.zip": archive(
        {
            f"buoys.{ending}": Path(f"twins/buoys.{ending}").read_bytes()
            for ending in ("parquet", "xlsx")
        }
    ),
}
Path("zips").mkdir(exist_ok=True)
for name, content in archives.items():
    Path("zips", name).write_bytes(content)
