package org.qweft.host.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.service.CodeCatalogue;
import org.qweft.host.internal.config.ConfigFile;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.InputFiles;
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
      description = "Gives an OpenQASM input, or an algorithm's parameter, its value.")
  final Map<String, String> inputs = new LinkedHashMap<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Reads properties from a properties file, a JSON object or an earlier estimate.")
  final List<String> files = new ArrayList<>();

  @Option(
      names = "--code-file",
      paramLabel = "FILE",
      description = "Uses your own check matrix: exponents, dense text, alist or Matrix Market.")
  @Nullable String codeFile;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description =
          "The folder of plugin jars; QWEFT_PLUGINS or ~/.local/share/qweft/plugins by default.")
  @Nullable Path plugins;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  Configuration configuration(Engine engine, Terminal terminal) {
    Map<String, String> given = new HashMap<>(set);
    inputs.forEach((name, value) -> given.put("qweft.input." + name, value));
    if (codeFile != null) {
      // The matrix itself becomes the property, so that an estimate records it.
      given.put(
          "qweft.code",
          engine
              .services()
              .first(CodeCatalogue.class)
              .read(InputFiles.read(codeFile, terminal.in()), false)
              .definition());
    }
    Map<String, String> read = new HashMap<>();
    Map<String, String> doubts = new HashMap<>();
    for (String name : files) {
      ConfigFile file = ConfigFile.read(InputFiles.read(name, terminal.in()), engine.properties());
      read.putAll(file.values());
      doubts.keySet().removeAll(file.values().keySet());
      doubts.putAll(file.doubts());
    }
    return new Configuration(given, terminal.environment(), read, Map.of(), doubts);
  }
}
