package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Builds backends for the plugin folder. Each writes its version, and hands the test its class
 * loader.
 */
final class PluginJars {
  /** System properties are the one map that the tests and a plugin both see. */
  static final String HOOK = "test.plugin.hook";

  /** A {@code Callable} that runs while a jar is being loaded. */
  static final String LOAD_HOOK = "test.plugin.load";

  private static final String SOURCE =
      """
      import org.qweft.api.service.Backend;
      public class Probe implements Backend {
        public String name() { return "probe"; }
        public String description() {
          try {
            ((java.util.concurrent.Callable<?>) System.getProperties().getOrDefault("%s", (java.util.concurrent.Callable<?>) () -> "")).call();
          } catch (Exception e) {
            throw new IllegalStateException(e);
          }
          return "a probe";
        }
        @SuppressWarnings("unchecked")
        public void write(Request request, Outputs outputs) throws java.io.IOException {
          var out = outputs.open("probe.txt");
          out.write("version ");
          ((java.util.function.Consumer<ClassLoader>) System.getProperties().get("%s")).accept(getClass().getClassLoader());
          try (var in = getClass().getResourceAsStream("/version.txt")) {
            out.write(new String(in.readAllBytes()));
          }
        }
      }
      """
          .formatted(LOAD_HOOK, HOOK);

  private final byte[] probe;

  PluginJars(Path folder) throws IOException {
    Path source = Files.writeString(folder.resolve("Probe.java"), SOURCE);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-cp",
                    Harness.BUNDLES.resolveSibling("lib/qweft-api.jar").toString(),
                    source.toString()))
        .isZero();
    probe = Files.readAllBytes(folder.resolve("Probe.class"));
  }

  byte[] jar(int version) throws IOException {
    return jar(version, "[1,2)", "Probe");
  }

  /** A bundle that exports one package and offers no service. */
  static byte[] library(String name) throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            "Bundle-ManifestVersion",
            "2",
            "Bundle-SymbolicName",
            name,
            "Export-Package",
            name)
        .forEach(manifest.getMainAttributes()::putValue);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new JarOutputStream(bytes, manifest).close();
    return bytes.toByteArray();
  }

  byte[] jar(int version, String apiRange, String implementation, String... imports)
      throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            "Bundle-ManifestVersion",
            "2",
            "Bundle-SymbolicName",
            "probe",
            "Service-Component",
            "probe.xml",
            "Import-Package",
            "org.qweft.api.service;version=\""
                + apiRange
                + "\""
                + Stream.of(imports).map(name -> "," + name).collect(Collectors.joining()))
        .forEach(manifest.getMainAttributes()::putValue);
    String component =
        "<scr:component xmlns:scr='http://www.osgi.org/xmlns/scr/v1.3.0' name='probe'><implementation class='"
            + implementation
            + "'/><service><provide interface='org.qweft.api.service.Backend'/></service></scr:component>";
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarOutputStream jar = new JarOutputStream(bytes, manifest)) {
      for (Map.Entry<String, byte[]> file :
          Map.of(
                  "Probe.class",
                  probe,
                  "probe.xml",
                  component.getBytes(StandardCharsets.UTF_8),
                  "version.txt",
                  String.valueOf(version).getBytes(StandardCharsets.UTF_8))
              .entrySet()) {
        jar.putNextEntry(new JarEntry(file.getKey()));
        jar.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
