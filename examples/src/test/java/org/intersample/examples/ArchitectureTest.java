package org.intersample.examples;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> MODULES =
            List.of("core", "lifting", "fastsample", "redesign", "io", "cli", "examples");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.intersample");

    @Test
    void modulesUseOnlyThoseBeforeThem() {
        for (int i = 0; i < MODULES.size() - 1; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages(MODULES.get(i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(MODULES.stream()
                            .skip(i + 1)
                            .map(ArchitectureTest::packages)
                            .toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.intersample.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    /** Each package of a redesign uses only those before it, and the public face comes last. */
    @Test
    void redesignCallsRunOneWay() {
        List<String> layers = Stream.of("loop", "objective", "structure", "solver", "verdict", "method")
                .map(layer -> "org.intersample.redesign.internal." + layer)
                .toList();
        for (int i = 0; i < layers.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            Stream.concat(layers.stream().skip(i + 1), Stream.of("org.intersample.redesign"))
                                    .toArray(String[]::new))
                    .check(CLASSES);
        }
        assertThat(CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith("org.intersample.redesign.internal."))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(layers);
    }

    @Test
    void solversKnowNoLoopAndNoParticularObjective() {
        noClasses()
                .that()
                .resideInAPackage("..redesign.internal.solver")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..redesign.internal.loop")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.objective\\.(?!Objective|ReducedBlocks).*")
                .check(CLASSES);
    }

    @Test
    void libraryPrintsNothing() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("cli"), packages("examples"))
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(CLASSES);
    }

    @Test
    void oneClassCallsLapack() {
        noClasses()
                .that()
                .doNotHaveSimpleName("Lapack")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.netlib..")
                .check(CLASSES);
    }

    @Test
    void apiMentionsNoInternalOrThirdPartyType() {
        assertThat(api())
                .noneMatch(line -> line.matches(".*(\\.internal\\.|org\\.(?!intersample)|\\bcom\\.|\\bcern\\.).*"));
    }

    /** Whatever was released stays. The list is written to target/api.txt; copy it over the stored one when the API grows. */
    @Test
    void apiIsTheStoredOne() throws IOException {
        List<String> api = api();
        Files.write(Files.createDirectories(Path.of("target")).resolve("api.txt"), api);
        assertThat(api)
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(Path.of("examples/src/test/resources/api.txt")));
    }

    private static List<String> api() {
        return CLASSES.stream()
                .filter(ArchitectureTest::isApi)
                .map(JavaClass::reflect)
                .flatMap(type -> Stream.of(
                                Stream.of(type.getName()),
                                Stream.of(type.getDeclaredMethods())
                                        .filter(method -> Modifier.isPublic(method.getModifiers())
                                                && !method.isSynthetic()
                                                && !List.of("equals", "hashCode", "toString", "values", "valueOf")
                                                        .contains(method.getName()))
                                        .map(method -> method.toGenericString()),
                                Stream.of(type.getConstructors()).map(constructor -> constructor.toGenericString()),
                                Stream.of(type.getDeclaredFields())
                                        .filter(field -> Modifier.isPublic(field.getModifiers()))
                                        .map(field -> field.toGenericString()))
                        .flatMap(lines -> lines))
                .map(line -> line.replaceAll("public |final |java\\.(lang|util)\\.|org\\.intersample\\.", ""))
                .sorted()
                .toList();
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.getPackageName().matches(".*\\.(internal|cli|examples).*")
                && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
    }

    private static String packages(String module) {
        return "org.intersample." + module + "..";
    }
}
