import { literal } from "../make_code.ts";
import type { Recipe } from "./recipe.ts";

const from = "@angular/";

/** `TestBed` itself runs on these, so a double among its providers would break it. */
export const ANGULAR_INJECTOR: readonly Recipe[] = [
  { names: ["NgZone"], from, as: "real", model: "@angular/core#NgZone" },
  {
    names: ["Injector", "EnvironmentInjector", "INJECTOR"],
    from,
    as: "real",
    model: "@angular/core#Injector",
  },
  { names: ["DestroyRef"], from, as: "real", model: "@angular/core#DestroyRef" },
  { names: ["DOCUMENT"], from, as: "real", model: "#document" },
  {
    names: ["ApplicationRef", "RendererFactory2", "PendingTasks", "Compiler", "APP_ID"],
    from,
    as: "real",
  },
  { names: ["PLATFORM_ID"], from, as: "real", value: "browser", create: literal("browser") },
  { names: ["LOCALE_ID"], from, as: "real", value: "en-US", create: literal("en-US") },
];
