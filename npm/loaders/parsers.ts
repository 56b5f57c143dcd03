// The parsers by plain imports, which every bundler and runtime follows.
import * as yaml from "js-yaml";
import * as toml from "smol-toml";

export const yamlPackage = (): typeof yaml => yaml;
export const tomlPackage = (): typeof toml => toml;
