package org.qweft.host;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureIT {
  private static final List<File> JARS =
      Stream.of(Harness.BUNDLES, Harness.BUNDLES.resolveSibling("lib"))
          .flatMap(folder -> Arrays.stream(folder.toFile().listFiles()))
          .filter(file -> file.getName().startsWith("qweft-"))
          .toList();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importJars(JARS.stream().map(ArchitectureIT::open).toList())
          .that(JavaClass.Predicates.resideInAPackage("org.qweft.."));

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.qweft.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheHostTouchesTheStandardStreams() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.qweft.host..")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "api",
        "qasm",
        "qir",
        "counts",
        "algorithms",
        "compiler",
        "report",
        "schedule",
        "simulator",
        "html",
        "moves",
        "bloqade",
        "host"
      })
  void theseMeetTheRestOnlyThroughTheApi(String part) {
    usesOnly(part, "api");
  }

  @ParameterizedTest
  @CsvSource({
    "estimator, machine",
    "blocks, machine",
    "beats, machine",
    "factories, beats",
    "patches, beats",
    "memory, beats",
    "yoked, beats"
  })
  void theSearchAndTheMachinesKnowNothingOfEachOther(String part, String library) {
    usesOnly(part, "api", "machine", library);
  }

  private static void usesOnly(String part, String... others) {
    String[] allowed =
        Stream.concat(Stream.of(part), Stream.of(others))
            .map(name -> "org.qweft." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(allowed[0])
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.qweft..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(CLASSES);
  }

  @Test
  void theCheckerSharesNoCodeWithThePlanner() {
    noClasses()
        .that()
        .resideInAPackage("org.qweft.replay")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.qweft..")
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(
                        "org.qweft.replay",
                        "org.qweft.api",
                        "org.qweft.api.service",
                        "org.qweft.api.program",
                        "org.qweft.api.internal.calls")))
        .check(CLASSES);
  }

  @Test
  void onlyTheLibrariesExportPackages() throws IOException {
    for (File file : JARS) {
      try (JarFile jar = open(file)) {
        String exports =
            Objects.toString(jar.getManifest().getMainAttributes().getValue("Export-Package"), "");
        assertThat(exports.isEmpty())
            .as(file.getName())
            .isEqualTo(!file.getName().matches("qweft-(api|codes|gadgets|machine-api|beats).jar"));
        assertThat(exports).doesNotContain("internal");
      }
    }
  }

  private static JarFile open(File file) {
    try {
      return new JarFile(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void noPackageOfTheCompilerTheEstimatorOrTheHostHasMoreThanSixteenFiles() {
    Map<String, Long> files =
        CLASSES.stream()
            .filter(JavaClass::isTopLevelClass)
            .filter(
                type -> type.getPackageName().matches("org\\.qweft\\.(compiler|estimator|host).*"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .hasSizeGreaterThan(20)
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(16));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "estimator counts calls rewrite errors sample baseline search result service",
        "blocks packed timing pricing factory machine",
        "compiler synthesis ir emit layout gadget optimise lower routine magic memory placement beats patches strategy",
        "host.internal osgi config engine sweep server cli"
      })
  void eachPackageUsesOnlyThoseBeforeIt(String layers) {
    List<String> words = List.of(layers.split(" "));
    List<String> packages =
        words.stream().skip(1).map(name -> "org.qweft." + words.get(0) + "." + name).toList();
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .filter(name -> name.startsWith("org.qweft." + words.get(0) + "."))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(packages);
    for (int i = 0; i + 1 < packages.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(packages.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages.subList(i + 1, packages.size()).toArray(String[]::new))
          .check(CLASSES);
    }
  }
}
