<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.intersample</groupId>
    <artifactId>intersample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>redesign</artifactId>
  <description>Digital redesign of an analog loop: FIR, optimal IIR, truncation, low order and their comparison.</description>
  <dependencies>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>fastsample</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
      <version>57.1.0</version>
    </dependency>
    <dependency>
      <!-- Only the solver kyp needs it, and its licence (CC BY-ND 4.0) is not for every user. -->
      <groupId>com.joptimizer</groupId>
      <artifactId>joptimizer</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
