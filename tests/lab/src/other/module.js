import { word } from "views://other/word.js";

document.querySelector("h1").textContent = word;
