package org.qweft.host.internal.cli;

import picocli.CommandLine.Option;

/** The choice between text and JSON, which most commands have. */
final class FormatOption {
  @Option(names = "--format", paramLabel = "FORMAT", description = Commands.FORMAT)
  Terminal.Format value = Terminal.Format.TEXT;
}
