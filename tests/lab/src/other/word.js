export const word = "From a module";
