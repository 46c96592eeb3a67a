<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.intersample</groupId>
    <artifactId>intersample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fastsample</artifactId>
  <description>Fast-sampling approximants and the choice of their upsampling factor.</description>
  <dependencies>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>lifting</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>lifting</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
