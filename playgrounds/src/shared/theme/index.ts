// Electrobun 2.x takes only a script as the entry of a view. Its styles come out beside it, as index.css.
import "./index.css";
