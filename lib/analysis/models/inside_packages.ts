import { isBuiltin } from "node:module";
import ts from "typescript";
import { packageOf } from "../symbol_origins.ts";

/** The packages that are known to work within the process. A `*` stands for any text. */
const INSIDE = {
  node: `assert async_hooks buffer console crypto events module os path perf_hooks process
    querystring stream string_decoder timers url util v8 vm zlib`,
  frameworks: `@angular/animations @angular/cdk* @angular/common @angular/compiler @angular/core
    @angular/elements @angular/forms @angular/localize @angular/material* @angular/aria
    @angular/platform-* @angular/router @angular/ssr @nestjs/common @nestjs/config @nestjs/core
    @nestjs/cqrs @nestjs/event-emitter @nestjs/graphql @nestjs/jwt @nestjs/mapped-types
    @nestjs/mongoose @nestjs/passport @nestjs/platform-* @nestjs/swagger @nestjs/throttler
    @nestjs/typeorm nestjs-i18n reflect-metadata tslib typescript zone.js @angular-devkit/*`,
  state: `rxjs rxjs-* @ngrx/* @ngxs/* @ngneat/* @rx-angular/* @datorama/akita ngxtension immer
    immutable mobx redux @reduxjs/toolkit xstate eventemitter* mitt`,
  views: `@ng-bootstrap/* @ng-matero/* @ng-select/* @ngx-formly/* @ngx-translate/* @jsverse/*
    @fortawesome/* @ant-design/* @primeuix/* @popperjs/* @floating-ui/* ng-zorro-antd primeng
    ngx-bootstrap apexcharts chart.js d3 d3-* echarts screenfull`,
  data: `lodash* underscore ramda remeda async p-limit p-map p-queue p-retry neverthrow fp-ts
    lru-cache dayjs date-fns* luxon moment* ms uuid nanoid ulid slugify decimal.js big.js
    bignumber.js semver mime* qs query-string base64-js @faker-js/faker`,
  formats: `ajv* class-transformer class-validator joi superstruct valibot validator yup zod
    cheerio csv* dompurify ejs fast-xml-parser handlebars highlight.js js-yaml json5 jszip
    markdown-it marked mustache parse5 qrcode sanitize-html xml2js yaml`,
  secrets: `argon2 bcrypt bcryptjs crypto-js jsonwebtoken jwt-decode otplib @auth0/angular-jwt`,
};

const PATTERN = new RegExp(
  `^(node:)?(${
    Object.values(INSIDE).join(" ").split(/\s+/).join("|").replaceAll(".", "\\.")
      .replaceAll("*", "[^#]*")
  })([/#]|$)`,
);

/** The entry points of those packages that do connect. */
const EXCEPTIONS = /^rxjs\/(ajax|fetch|webSocket)#/;

/** Whether a path is into a package that may do I/O. Globals and the project's files are not. */
export function mayLeave(library: string): boolean {
  return !/^[#./]/.test(library) && (!PATTERN.test(library) || EXCEPTIONS.test(library));
}

/** Whether a path is into one of Node's own modules. */
export function isOfNode(library: string): boolean {
  return isBuiltin(library.replace(/#.*/, ""));
}

/** Whether a package that may do I/O declares something. */
export function isForeign(declaration: ts.Node | undefined): boolean {
  const from = declaration && packageOf(declaration.getSourceFile());
  if (!from) return false;
  if (from !== "@types/node") {
    return mayLeave(from.replace(/^@types\/(.+)__/, "@$1/").replace(/^@types\//, ""));
  }
  const module = ts.findAncestor(
    declaration,
    (node): node is ts.ModuleDeclaration =>
      ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name),
  );
  return !!module && mayLeave(module.name.text);
}
