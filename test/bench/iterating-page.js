import "../support/lab-page.js";
import "./plain-page.js";
