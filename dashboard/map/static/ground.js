// What lies beneath the plan: outlines, which need no internet, and tiles over them when they can be had.
gvrp.addGround = (map, tiles) => {
  map.createPane("land").style.zIndex = 150;
  const renderer = L.canvas({ pane: "land", padding: 0.4 });
  const land = L.featureGroup(
    gvrpLand.map((rings) => L.polygon(rings, { renderer, interactive: false, weight: 1, fillOpacity: 1 })),
  ).addTo(map);
  map.attributionControl.setPrefix("Leaflet").addAttribution("US Census, Natural Earth");

  if (tiles) {
    const layer = L.tileLayer(tiles, { maxZoom: 19 }).addTo(map);
    if (tiles.includes("openstreetmap.org")) {
      const credit = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
      layer.once("tileload", () => map.attributionControl.addAttribution(credit));
    }
  }

  let wasDark = null;
  function followTheme() {
    const [red, green, blue] = getComputedStyle(document.body).backgroundColor.match(/\d+/g).map(Number);
    const dark = red + green + blue < 384;
    if (dark === wasDark) return;
    wasDark = dark;
    map.getContainer().classList.toggle("dark", dark);
    land.setStyle(dark ? { fillColor: "#252a33", color: "#4b5462" } : { fillColor: "#f7f5ef", color: "#bdb8aa" });
  }
  followTheme();
  window.addEventListener("message", () => setTimeout(followTheme));
};
