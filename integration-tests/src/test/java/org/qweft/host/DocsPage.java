package org.qweft.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A page of the manual, whose examples the tests run as they stand. */
record DocsPage(String text) {
  static DocsPage read(String name) throws IOException {
    return new DocsPage(Files.readString(Harness.ROOT.resolve("docs").resolve(name)));
  }

  DocsPage before(String heading) {
    return new DocsPage(text.substring(0, text.indexOf(heading)));
  }

  DocsPage from(String heading) {
    return new DocsPage(text.substring(text.indexOf(heading)));
  }

  List<String> blocks(String language) {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Writes each block whose line above begins with a file's name. */
  void writeFiles(Path folder) throws IOException {
    Matcher file =
        Pattern.compile("(?m)^`([\\w/-]+\\.\\w+)`.*\n```\\w+\n((?s:.*?))```").matcher(text);
    while (file.find()) {
      Path path = folder.resolve(file.group(1));
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.group(2));
    }
  }

  /** Runs the page's shell examples, with {@code qweft} on the path. */
  String runShell(Path folder, String... variables) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "QWEFT_HOME=" + Harness.BUNDLES.getParent(),
                "PATH=" + Harness.BUNDLES.resolveSibling("bin") + ":" + System.getenv("PATH")));
    command.addAll(List.of(variables));
    command.addAll(List.of("bash", "-e", "-o", "pipefail", "-c", String.join("", blocks("sh"))));
    return Harness.execute(folder, command.toArray(String[]::new));
  }
}
