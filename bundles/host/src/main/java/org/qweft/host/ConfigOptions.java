package org.qweft.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options that every command takes. */
final class ConfigOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Sets a property; qweft config lists them.")
  final Map<String, String> set = new LinkedHashMap<>();

  @Option(
      names = "--input",
      paramLabel = "NAME=VALUE",
      description = "Gives an OpenQASM input its value.")
  final Map<String, String> inputs = new LinkedHashMap<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Reads properties from a properties file, a JSON object or an earlier estimate.")
  final List<String> files = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  Configuration configuration(Engine engine, Terminal terminal) {
    Map<String, String> given = new HashMap<>(set);
    inputs.forEach((name, value) -> given.put("qweft.input." + name, value));
    Map<String, String> read = new HashMap<>();
    files.forEach(
        file ->
            read.putAll(
                ConfigFile.read(InputFiles.read(file, terminal.in()), engine.properties())));
    return new Configuration(given, terminal.environment(), read, Map.of());
  }
}
