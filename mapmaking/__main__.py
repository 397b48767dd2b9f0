"""python -m mapmaking FOLDER, where FOLDER holds Natural Earth's 10m shapefiles at any depth."""

import sys
from pathlib import Path

import numpy as np

from gvrp_core.geography.outlines import DATA
from gvrp_core.reading.places.regions import GAZETTEER
from mapmaking import gazetteer, highways, land, towns

BUILDERS = {
    DATA / "land.npz": land.build,
    DATA / "towns.npz": towns.build,
    DATA / "highways.npz": highways.build,
    GAZETTEER: gazetteer.build,
}


def main(folder: Path) -> None:
    for path, build in BUILDERS.items():
        np.savez_compressed(path, allow_pickle=False, **build(folder))
        print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
