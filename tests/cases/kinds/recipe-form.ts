import { Directive, Input } from '@angular/core';
import { FormArray, FormControl, FormGroup } from '@angular/forms';
import { interval, take } from 'rxjs';

export interface Dish {
  title: string;
  minutes: number;
  left?: number;
}

@Directive({ selector: '[appRecipeForm]' })
export class RecipeForm {
  readonly details = new FormGroup({
    title: new FormControl(''),
    label: new FormControl<string | null>(null),
  });
  readonly steps = new FormArray([new FormControl('chop')]);
  readonly notes = new FormArray<FormControl<string | null>>([]);
  changes = 0;
  private current = '';

  @Input({ required: true })
  set course(name: string) {
    this.changes++;
    this.current = name;
  }

  isDessert(): number {
    return this.current === 'dessert' ? this.changes : 0;
  }

  edit(dish: Dish): void {
    (dish as any)['label'] = 'edited';
    this.details.patchValue(dish);
  }

  clear(name: string): void {
    const values: Record<string, string | null> = this.details.getRawValue();
    if (this.details.get(name)?.value !== 'kept') values[name] = null;
    this.details.setValue(values as { title: null; label: null });
  }

  moveStep(from: number, to: number): number {
    const step = this.steps.at(from);
    this.steps.removeAt(from);
    this.steps.insert(to, step);
    return this.steps.length;
  }

  addNote(): number {
    this.notes.push(new FormControl(''));
    return this.notes.length;
  }

  countDown(dish: Dish): void {
    interval(100)
      .pipe(take(dish.minutes - 5))
      .subscribe((tick) => (dish.left = dish.minutes - tick));
  }
}
