<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.intersample</groupId>
    <artifactId>intersample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>lifting</artifactId>
  <description>The sampled-data loop: exact gains and norms, the FR operator, simulation and synthesis.</description>
  <dependencies>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <!-- The reference loops also serve the tests of fastsample. -->
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Built even under -Dmaven.test.skip, or fastsample would not resolve. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
