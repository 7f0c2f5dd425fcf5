import { Component } from '@angular/core';

@Component({ selector: 'app-root', template: 'App' })
export class App {}
