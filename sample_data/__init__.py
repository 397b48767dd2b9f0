"""Sample scenarios. `mapmaking.samples` makes them; README.md credits their source."""

from pathlib import Path

FOLDER = Path(__file__).parent
SAMPLES = {
    "Richmond on the highways, 110 customers": FOLDER / "richmond_highways.json",
    "Richmond, 110 customers": FOLDER / "richmond_110.json",
    "Richmond, 20 customers (EMH)": FOLDER / "richmond_20.txt",
    "Richmond, 500 customers": FOLDER / "richmond_500.json",
    "Electric vans, 60 customers": FOLDER / "electric_vans.json",
    "Two depots, 80 timed orders": FOLDER / "two_depots.json",
    "Congested city, 42 heavy orders": FOLDER / "congested_city.json",
    "Electric vans with returns and lunch": FOLDER / "vans_with_returns.json",
}
DEFAULT_SAMPLE = next(iter(SAMPLES.values()))
STRAIGHT_SAMPLE = FOLDER / "richmond_110.json"  # the same towns, on straight lines and with no reserve
# Kept apart from the samples, so that solving one from the command line starts from nothing.
PLANS = {path: FOLDER / "plans" / f"{path.stem}.json" for path in SAMPLES.values()}
