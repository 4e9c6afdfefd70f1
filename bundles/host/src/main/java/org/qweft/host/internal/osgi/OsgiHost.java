package org.qweft.host.internal.osgi;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.qweft.api.service.Service;

/** An embedded Apache Felix with some bundles started in it. */
public final class OsgiHost implements AutoCloseable {
  private final List<Bundle> installed = new ArrayList<>();

  private final Path storage;
  private final Framework framework;
  private final Thread cleanUp = new Thread(this::deleteStorage);

  public static OsgiHost start(List<Path> bundles) {
    try {
      return new OsgiHost(bundles);
    } catch (IOException | BundleException e) {
      throw new IllegalStateException("cannot start qweft's bundles: " + e.getMessage(), e);
    }
  }

  private OsgiHost(List<Path> bundles) throws IOException, BundleException {
    storage = Files.createTempDirectory("qweft-");
    Runtime.getRuntime().addShutdownHook(cleanUp);
    framework =
        ServiceLoader.load(FrameworkFactory.class, OsgiHost.class.getClassLoader())
            .findFirst()
            .orElseThrow()
            .newFramework(
                Map.of(
                    Constants.FRAMEWORK_STORAGE,
                    storage.toString(),
                    Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                    String.join(
                        ",",
                        exports(Service.class),
                        exports(JsonFactory.class),
                        exports(JsonNode.class),
                        exports(JsonSetter.class)),
                    "felix.service.urlhandlers",
                    "false",
                    // Two versions of a plugin live side by side while requests finish.
                    Constants.FRAMEWORK_BSNVERSION,
                    Constants.FRAMEWORK_BSNVERSION_MULTIPLE));
    framework.start();
    for (Path jar : bundles) {
      installed.add(framework.getBundleContext().installBundle("reference:" + jar.toUri()));
    }
    for (Bundle bundle : installed) {
      bundle.start();
    }
  }

  /**
   * The host and the bundles must see the same API and JSON classes, so those come from the class
   * path.
   */
  private static String exports(Class<?> type) throws IOException {
    try (JarFile jar = new JarFile(location(type).toFile(), false)) {
      return jar.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE);
    }
  }

  public static Path location(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  public BundleContext context() {
    return framework.getBundleContext();
  }

  public List<Bundle> bundles() {
    return installed;
  }

  @Override
  public void close() {
    try {
      framework.stop();
      framework.waitForStop(0);
    } catch (BundleException e) {
      throw new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      Runtime.getRuntime().removeShutdownHook(cleanUp);
      deleteStorage();
    }
  }

  private void deleteStorage() {
    delete(storage.toFile());
  }

  private static void delete(File file) {
    Arrays.stream(Objects.requireNonNullElse(file.listFiles(), new File[0]))
        .forEach(OsgiHost::delete);
    file.delete();
  }
}
