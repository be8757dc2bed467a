// Swagger UI has a dark theme, but does not choose it by itself.
const page = document.documentElement;
const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const follow = () => page.classList.toggle("dark-mode", page.dataset.theme ? page.dataset.theme === "dark" : darkSystem.matches);
darkSystem.addEventListener("change", follow);
follow();
