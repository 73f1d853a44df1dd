/** Attributes that let the items of one list be dragged onto each other. */
export function reorderable(list: string, index: number, onMove: (from: number, to: number) => void) {
  const type = `application/x-timbrel-${list}`;
  const mark = (event: DragEvent, isOver: boolean): void =>
    void (event.currentTarget as Element).toggleAttribute("data-drop", isOver);
  return {
    handle: { draggable: true, onDragStart: (event: DragEvent) => event.dataTransfer!.setData(type, String(index)) },
    target: {
      onDragOver(event: DragEvent): void {
        if (!event.dataTransfer!.types.includes(type)) return;
        event.preventDefault();
        mark(event, true);
      },
      onDragLeave: (event: DragEvent) => mark(event, false),
      onDrop(event: DragEvent): void {
        const from = event.dataTransfer!.getData(type);
        mark(event, false);
        if (from === "") return;
        event.preventDefault();
        onMove(Number(from), index);
      },
    },
  };
}
