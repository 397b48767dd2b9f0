// What lies beneath the plan: outlines, which need no internet, and tiles over them when they can be had.
gvrp.addGround = (map, tiles) => {
  map.createPane("land").style.zIndex = 150;
  const renderer = L.canvas({ pane: "land", padding: 0.4 });
  const style = { renderer, interactive: false, weight: 1, fillOpacity: 1 };
  const land = L.featureGroup().addTo(map);
  let undrawn = gvrp.LAND;
  function drawLandInView() {
    const view = map.getBounds().pad(0.5);
    undrawn = undrawn.filter(([corners, rings]) => {
      if (view.intersects(corners)) land.addLayer(L.polygon(rings.map(gvrp.ringFromSteps), style));
      return !view.intersects(corners);
    });
  }
  map.on("moveend", drawLandInView);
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
    Object.assign(style, dark ? { fillColor: "#252a33", color: "#4b5462" } : { fillColor: "#f7f5ef", color: "#bdb8aa" });
    land.setStyle(style);
  }
  followTheme();
  drawLandInView();
  window.addEventListener("message", () => setTimeout(followTheme));
};

gvrp.ringFromSteps = (text) => {
  const steps = text.split(",").map(Number);
  const ring = [];
  for (let [index, lat, lon] = [0, 0, 0]; index < steps.length; index += 2) {
    [lat, lon] = [lat + steps[index], lon + steps[index + 1]];
    ring.push([lat / 1000, lon / 1000]);
  }
  return ring;
};
