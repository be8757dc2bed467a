// Runs before the first paint, so that a chosen theme never flashes the other.
// Django's admin keeps "auto" under the same name.
if (["light", "dark"].includes(localStorage.getItem("theme"))) document.documentElement.dataset.theme = localStorage.getItem("theme");
