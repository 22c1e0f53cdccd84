import { home } from "../playgrounds/home/main.ts";

home.open();
